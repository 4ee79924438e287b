// The look of a printed solution. The writer appends calls of these functions.

#let report(title: "", credit: "", paper: "a4", lang: "en", body) = {
  set document(title: title)
  set text(font: ("New Computer Modern", "DejaVu Serif", "DejaVu Sans"), size: 10pt, lang: lang)
  show math.equation: set text(font: ("New Computer Modern Math", "New Computer Modern", "DejaVu Serif", "DejaVu Sans"))
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(spacing: 0pt)
  show math.equation.where(block: false): box
  set page(paper: paper, margin: (x: if paper == "a4" { 2.4cm } else { 2.7cm }, y: 2.3cm), numbering: "1")
  set par(justify: true, leading: 0.62em, spacing: 1.05em)
  show heading.where(level: 1): set text(size: 17pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show heading.where(level: 2): set block(above: 1.7em, below: 0.9em)
  show heading.where(level: 3): set text(size: 10pt)
  if title != "" { heading(level: 1, title) }
  if credit != "" { block(text(fill: luma(80), credit)) }
  body
}

// Typst lets a wide formula run off the page without a word, so measure it and shrink it.
#let fitted(body) = layout(size => {
  let natural = measure(body).width
  if natural > size.width { scale(size.width / natural * 100%, reflow: true, box(width: natural + 1pt, body)) } else { body }
})

#let lead(body) = block(sticky: true, width: 100%, par(body))

#let formulas(count, ..lines) = {
  let cells = lines.pos().map(((math, tag)) => if tag == "" { fitted(math) } else {
    context grid(columns: (1fr, auto), column-gutter: 1em, align: (left, right + if measure(math).height > 3em.to-absolute() { bottom } else { horizon }), fitted(math), [(#tag)])
  })
  for row in cells.chunks(count) {
    block(breakable: false, width: 100%, inset: (left: 1.5em), spacing: 0.95em,
      grid(columns: (1fr,) * count, column-gutter: 2em, align: left + horizon, ..row))
  }
}

#let tabular(left-columns, header, ..rows) = layout(size => {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  let body = table(
    columns: header.len(), stroke: none, inset: (x: 0.7em, y: 0.42em),
    align: (x, y) => horizon + if x < left-columns { left } else { right },
    table.hline(stroke: 0.8pt), table.header(..header), table.hline(stroke: 0.4pt),
    ..rows.pos().flatten(), table.hline(stroke: 0.8pt),
  )
  let natural = measure(body).width
  set par(justify: false)
  set text(size: 10pt * calc.min(1, 0.98 * size.width / natural))
  block(width: 100%, breakable: rows.pos().len() > 12, align(center, body))
})

#let picture(path, caption) = block(breakable: false, width: 100%, spacing: 1.3em, align(center, {
  fitted(image(path))
  if caption != [] { block(above: 0.5em, text(size: 9pt, caption)) }
}))
