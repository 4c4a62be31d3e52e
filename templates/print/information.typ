#import "paper.typ": accent, paper, signature
#let d = json(bytes(sys.inputs.data))
#show: paper.with(d, "Verified information")

#align(right)[#smallcaps(d.seat), #d.dated]

*To the #d.prosecutor*

Under #d.statute (#d.rule), the Commission informs you that the *#d.railroad* has neglected its orders to interlock
the crossings below. The facts are those of the Commission’s register on #d.as_of. The penalty is #d.rate a week.

#{
  set par(justify: false)
  set text(size: 9.5pt)
  table(
    columns: (1.5fr, 1fr, 1fr, 1.15fr, auto, auto, auto),
    align: (x, _) => if x > 3 { right } else { left },
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { 0.3pt + gray }),
    inset: (x: 4pt, y: 5pt),
    table.header(..("Crossing", "Order of", "Deadline", "Complied", "Days", "Weeks", "Sum").map(strong)),
    ..d.rows.flatten(),
  )
}

Only completed weeks are counted. The statute can be read in two ways, and the Commission gives both:

#for reading in d.readings [
  - *#reading.sum*, #reading.how
]

#for note in d.notes { par(note) }

These sums are what the company is exposed to. None is a debt until a court says so.

#block(breakable: false, above: 20pt)[
  *Verification*

  I, #d.verifier, have compared this information with the Commission’s register, and swear that it is true to the
  best of my knowledge.

  #signature(d.verifier)

  Sworn before me on #box(width: 2in, line(length: 100%, stroke: 0.5pt))

  #signature[_Officer authorized to take oaths_]
]
