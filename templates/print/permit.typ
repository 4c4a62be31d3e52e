// The permit. Everything in `d` is a string, which Typst sets as text and never reads as markup.
#let d = json(bytes(sys.inputs.data))
#let accent = rgb("#1f3a5f")
#let faint = rgb("#55524b")
#let label(words) = text(size: 9pt, fill: faint, tracking: 0.08em, smallcaps(words))
#let fact(name, value) = [#label(name) \ #text(size: 12pt, value)]

#set document(title: "Permit " + d.number + ", tower " + d.tower, author: d.commission)
#set text(font: "Libertinus Serif", size: 11.5pt, lang: "en", fill: rgb("#1d1c19"))
#set page(
  paper: "us-letter",
  margin: (x: 1.15in, top: 1.05in, bottom: 0.95in),
  background: {
    place(center + horizon, rect(width: 100% - 1in, height: 100% - 1in, stroke: 2.2pt + accent))
    place(center + horizon, rect(width: 100% - 1.14in, height: 100% - 1.14in, stroke: 0.5pt + accent))
    if d.practice {
      place(center + horizon, rotate(-38deg, text(size: 104pt, fill: rgb("#f1ebe0"), tracking: 0.06em)[PRACTICE]))
    }
  },
)

// Two tracks crossing, in a ring.
#let emblem = box(width: 54pt, height: 54pt, {
  place(circle(radius: 27pt, stroke: 1.2pt + accent))
  place(center + horizon, circle(radius: 24pt, stroke: 0.4pt + accent))
  for angle in (45deg, -45deg) {
    place(center + horizon, rotate(angle, box(width: 40pt, height: 10pt, {
      for y in (2.2pt, 7.8pt) { place(dy: y, line(length: 40pt, stroke: 1pt + accent)) }
      for x in (2, 6.5, 11, 29, 33.5, 38) { place(dx: x * 1pt, line(length: 10pt, angle: 90deg, stroke: 0.6pt + accent)) }
    })))
  }
})

#align(center)[
  #emblem

  #text(size: 17pt, fill: accent, tracking: 0.09em, smallcaps(d.commission))

  #v(1fr)
  #text(size: 38pt)[Permit No. #d.number]
  #v(-24pt)
  #text(size: 14pt, style: "italic")[to operate an interlocking plant]

  #line(length: 22%, stroke: 0.6pt + accent)

  #text(size: 21pt)[Tower #d.tower, #d.location]

  #v(1fr)
  The Commission has inspected this plant, and finds that #d.findings. The trains of

  #text(size: if d.railroads.len() > 4 { 11.5pt } else { 14pt }, weight: "semibold", d.railroads.join(linebreak()))

  may therefore pass over the #d.kinds at
  #d.crossings.join("; ", last: "; and "), *without stopping*, from #box(d.issued).
  #if d.replaces.len() > 0 [This takes the place of permit #d.replaces.join(", ", last: " and ").]
]

#v(1fr)
#block(width: 100%, stroke: (y: 0.5pt + accent), inset: (y: 11pt), grid(
  columns: (1fr, 1fr, 1fr),
  row-gutter: 13pt,
  column-gutter: 8pt,
  align: center,
  fact("Machine", d.machine), fact("Functions", d.functions), fact("Working levers", d.levers),
  fact("Installed by", d.installed_by), fact(d.inspector_title, d.inspector), fact("Case", d.docket),
))

#par(justify: true, text(size: 9.5pt, fill: faint)[
  Issued under #d.authority. Each permit has a number of its own, and a plant keeps its tower number for life.
  #if d.has_conditions [#d.cancel if #d.grounds
  (#d.cancellation_rule). This permit is forfeited by any change to the plant made without a new one, and by any
  change in the manner of moving cars and engines that the Commission did not have in view (#d.change_rule).]
  #if d.corrected != "" [*Corrected on #d.corrected\; this edition replaces every earlier one.*]
  #if d.practice [*This is a practice permit from a demonstration office. It grants nothing.*]
])

#v(1fr)
#grid(
  columns: (auto, 1fr, 1.15fr),
  column-gutter: 12pt,
  align: bottom,
  link(d.address, image(bytes(d.qr), format: "svg", width: 0.95in, alt: "QR code for " + d.address)),
  pad(bottom: 4pt, text(size: 8.5pt, fill: faint)[Is this permit in force today? \ Scan the code, or go to \ #d.address]),
  pad(bottom: 4pt, align(right)[
    #d.seat, #box(d.issued)
    #let signers = d.commissioners.map(name => (name, "Commissioner"))
    #for (name, title) in if signers.len() > 0 { signers } else { ((d.clerk, "for the Commission"),) } [
      #v(if signers.len() > 2 { 6pt } else { 20pt })
      #line(length: 100%, stroke: 0.5pt)
      #v(-8pt)
      #name, #text(style: "italic", title)
    ]
  ]),
)
