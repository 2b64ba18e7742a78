// A lesson as slides of 16 by 9. Each has its section's name at the top.
#import "common.typ": blue, common

#let section = state("section")
#let folded = state("folded")  // the title of the folded answer that is being shown

#let fold(title) = folded.update(title)
#let picture(file, label: none) = block(width: 100%, height: 1fr, spacing: 0.5em, {
  place(top + right, dy: -36pt, text(size: 22pt, fill: gray, label))
  image(file, width: 100%, height: 100%, fit: "contain")
})

#let style(body) = {
  set text(size: 28pt)
  set par(spacing: 0.95em, leading: 0.5em)
  set page(
    width: 960pt, height: 540pt, margin: (x: 48pt, top: 68pt, bottom: 24pt),
    header: context text(size: 22pt, fill: blue, weight: "bold", {
      section.get()
      if folded.get() != none { text(fill: rgb("#d55e00"))[ #h(1em) #folded.get()] }
    }),
    footer: context align(right, text(size: 14pt, fill: gray, counter(page).display())),
  )
  set align(horizon)
  show par: it => block(breakable: false, it)
  show table: set text(size: 22pt)
  show table.cell: it => pad(y: 0.15em, it)
  show raw: set text(size: 24pt)
  show heading: it => if it.level > 2 { section.update(it.body) } else { page(header: none, align(center, {
    text(size: 44pt, it.body)
    if it.level > 1 { section.update(it.body) }
  })) }
  common(body)
}
