// The look of a student's pages, on top of that of a printed solution.

#let variant(title, course, number, name-word, name, body) = page(
  numbering: none,
  footer: context align(center, text(size: 9pt, fill: luma(80))[#number · #counter(page).display()]),
  {
    counter(page).update(1)
    grid(columns: (1fr, auto), column-gutter: 1em, align: bottom,
      heading(level: 1, outlined: false, title), text(size: 11.5pt, weight: "bold", number))
    block(above: 1.1em, grid(columns: (1fr, auto), column-gutter: 1em,
      [#name-word #if name == "" { box(width: 8cm, line(length: 100%, stroke: 0.4pt)) } else { strong(name) }],
      text(fill: luma(80), course)))
    block(above: 0.7em, line(length: 100%, stroke: 0.8pt))
    set heading(outlined: false)
    body
  },
)

#let answer-boxes(..rows) = block(above: 1.6em, breakable: rows.pos().len() > 10, {
  set par(justify: false)
  grid(
    columns: (1fr, auto, auto, 3.8cm, auto), column-gutter: 0.7em, row-gutter: 0.55em,
    align: (left + horizon, left + horizon, right + horizon, horizon, left + horizon),
    ..rows.pos().map(((meaning, name, letter, unit)) => (
      meaning, text(size: 8pt, fill: luma(90), name), letter, rect(width: 100%, height: 0.85cm, stroke: 0.5pt), unit,
    )).flatten(),
  )
})

// What is given of a line, and a dotted rule to write the rest on.
#let blank(math, unit, tag) = block(breakable: false, width: 100%, above: 2.1em, below: 1.2em, inset: (left: 1.2em),
  grid(columns: (auto, 1fr, auto), column-gutter: 0.5em, align: bottom,
    math, line(length: 100%, stroke: (thickness: 0.5pt, dash: "dotted")), [#unit #if tag != "" [(#tag)]]))
