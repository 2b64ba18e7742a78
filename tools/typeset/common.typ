// What slides and handouts share.
#let blue = rgb("#0072b2")

// Shrink a formula or a listing that is wider than the page.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else {
    scale(room.width / width * 100%, reflow: true, box(width: width, body))
  }
})

#let common(body) = {
  set text(lang: "en", region: "gb")
  set table(stroke: (_, y) => (bottom: if y == 0 { 1pt } else { 0.4pt + gray }), inset: 0.4em)
  show table.cell: set align(left)
  show heading: set text(fill: blue)
  // Pandoc writes the bars of a modulus and of a norm as relations, which get wide gaps.
  show "|": it => math.class("normal", it)
  show sym.parallel: math.class("normal", sym.bar.v.double)
  show math.equation.where(block: false): box  // no line ends inside a formula
  show math.equation.where(block: true): it => block(width: 100%, align(center, fitted(it)))
  show raw.where(block: true): it => block(
    width: 100%, inset: 0.6em, breakable: false,
    fill: if it.lang == "python" { luma(245) },
    stroke: if it.lang == "output" { (left: 2pt + gray) },
    fitted(it),
  )
  show quote: it => block(stroke: (left: 3pt + blue), inset: (left: 0.8em, y: 0.3em), it.body)
  body
}
