// The look of a printed solution. The writer appends calls of these functions.
// It also sets `air`, a factor on the space between paragraphs and formulas, and `parts-ledgers`: whether a page
// may end within a table of moment distribution.

#let report(title: "", credit: "", paper: "a4", lang: "en", body) = {
  set document(title: title)
  set text(font: ("New Computer Modern", "DejaVu Serif", "DejaVu Sans"), size: 10pt, lang: lang)
  show math.equation: set text(font: ("New Computer Modern Math", "New Computer Modern", "DejaVu Serif", "DejaVu Sans"))
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(spacing: 0pt, breakable: true)
  show math.equation.where(block: false): box
  set page(paper: paper, margin: (x: if paper == "a4" { 2cm } else { 2.3cm }, y: if paper == "a4" { 2.1cm } else { 1.5cm }), numbering: "1")
  set par(leading: 0.62em, spacing: 0.95em)
  show heading.where(level: 1): set text(size: 15pt)
  show heading.where(level: 1): set block(below: 1em)
  show heading.where(level: 2).or(heading.where(level: 3)): it => text(size: 10pt, weight: "bold", it.body)
  if title != "" { heading(level: 1, title) }
  if credit != "" { block(text(fill: luma(80), credit)) }
  body
}

// Typst lets a wide formula run off the page without a word, so measure it and shrink it.
#let fitted(body) = layout(size => {
  let natural = measure(body).width
  if natural > size.width { scale(size.width / natural * 100%, reflow: true, box(width: natural + 1pt, body)) } else { body }
})
#let reduced(body) = layout(size => text(10pt * calc.min(1, size.width / measure(body).width), body))  // may span pages
#let loose(body) = body  // one that is sure to fit

#let paragraph(sticky: false, body) = block(sticky: sticky, width: 100%, above: air * 0.95em, par(body))
#let step(sticky: true, body) = block(sticky: sticky, width: 100%, above: air * 1.3em, par(body))

// A page ends within a group only if that is long, and then leaves two rows of it on either side.
#let formulas(..every) = context {
  let rows = every.pos()
  let tags = calc.max(..rows.join().map(((_, tag, ..)) => if tag == "" { 0pt } else { measure[(#tag)].width + 0.7em.to-absolute() }))
  let cell((math, tag, is-tall, ..)) = if tags == 0pt { math } else {
    grid(columns: (tags, 1fr), align: left + if is-tall { top } else { horizon }, if tag != "" [(#tag)], math)
  }
  for (i, row) in rows.enumerate() {
    let left-over = rows.len() - 1 - i
    block(breakable: row.first().at(3), sticky: not row.first().at(3) and left-over > 0 and (i == 0 or left-over == 1 or rows.len() < 5), width: 100%, inset: (left: 1.2em), spacing: (1 + air) / 2 * 0.65em,
      if row.len() == 1 { cell(row.first()) } else {
        grid(columns: row.map(each => each.last()), column-gutter: 1.6em, align: left + horizon, ..row.map(cell))
      })
  }
}

#let tabular(left-columns, may-overflow, ruled, parted, header, ..rows) = layout(size => {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  let is-ledger = parted != ()
  let body = table(
    columns: header.map(each => each.last()).sum(), stroke: none, inset: (x: 0.7em, y: if is-ledger { 0.25em } else { 0.36em }),
    align: (x, y) => horizon + if x < left-columns { left } else if is-ledger and y == 0 { center } else { right },
    table.hline(stroke: 0.8pt), table.header(..header.map(((cell, span)) => table.cell(colspan: span, cell)), ..if is-ledger { rows.pos().first() }),
    ..if is-ledger { () } else { (table.hline(stroke: 0.4pt),) },
    ..rows.pos().slice(int(is-ledger)).flatten(), table.hline(stroke: 0.8pt),
    ..ruled.map(y => table.hline(y: y + 1, stroke: 0.4pt)), ..parted.map(x => table.vline(x: x, stroke: 0.4pt)),
  )
  let natural = if may-overflow { measure(body).width } else { size.width / 2 }
  set text(size: 10pt * calc.min(if is-ledger { 0.92 } else { 1 }, 0.98 * size.width / natural))
  block(width: 100%, breakable: rows.pos().len() > if is-ledger and not parts-ledgers { 28 } else { 12 }, align(center, body))
})

#let captioned(path, caption) = align(center, {
  fitted(image(path))
  if caption != [] { block(above: 0.4em, text(size: 9pt, caption)) }
})

#let picture(path, caption) = place.flush() + block(breakable: false, width: 100%, spacing: air * 1.1em, captioned(path, caption))

// Where a figure would leave a gap at the foot of a page, the text goes on, and the figure heads the next page.
#let floating(path, caption) = {
  block(height: 0pt, spacing: 0pt, [#metadata(none) <before-figure>])
  context {
    let body = block(width: 100%, captioned(path, caption))
    let reached = query(selector(<before-figure>).before(here())).map(mark => mark.location().position().y).at(-1, default: 0pt)
    let left = page.height - 2cm - reached
    if left > 40pt and left < measure(body, width: 17cm).height + 12pt { place(top, float: true, clearance: 1.3em, body) } else { picture(path, caption) }
  }
}

#let beside(body, path, caption, has-ledger) = place.flush() + context block(breakable: has-ledger and parts-ledgers, width: 100%, above: air * 1.3em, below: air * 1em,
  grid(columns: (1fr, calc.max(measure(image(path)).width, 140pt)), column-gutter: 1.6em, body, block(breakable: false, width: 100%, captioned(path, caption))))
