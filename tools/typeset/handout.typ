// A lesson on A4 paper.
#import "common.typ": common

#let room-to-write = block(width: 100%, height: 2.6cm, stroke: 0.4pt + gray)
#let picture(file) = align(center, layout(room => {
  image(file, width: calc.min(0.72 * measure(image(file)).width, room.width))
}))

#let style(body) = {
  set page(paper: "a4", margin: 2cm, numbering: "1")
  set text(size: 10.5pt)
  show raw: set text(size: 8.5pt)
  show heading.where(level: 2): it => {
    if it.body == [Exercises] { pagebreak(weak: true) }  // so that they can be printed alone
    it
  }
  common(body)
}
