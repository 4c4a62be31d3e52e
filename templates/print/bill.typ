#import "paper.typ": accent, paper, signature
#let d = json(bytes(sys.inputs.data))
#show: paper.with(d, d.name)
#set table(stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { 0.3pt + gray }), inset: (x: 4pt, y: 6pt))

#align(right)[#smallcaps(d.seat), #d.dated]

These are the costs of the Commission’s proceedings on the #d.place.trim(".", at: end).

#table(
  columns: (auto, 1fr, auto),
  align: (left, left, right),
  table.header(..("Date", "For", "Sum").map(strong)),
  ..d.charges.flatten(),
  [], [*In all*], strong(d.total),
)

The companies bear them (#d.rule), in equal parts.

#table(
  columns: (1fr, auto, auto, auto),
  align: (left, right, right, right),
  table.header(..("Company", "Its part", "From its deposit", "To pay").map(strong)),
  ..d.shares.flatten(),
)

#signature[#d.clerk, _for the Commission_]
