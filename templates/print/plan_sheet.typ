// A plan's track diagram, locking sheet or manipulation sheet.
#import "paper.typ": accent, faint
#let d = json(bytes(sys.inputs.data))
#set document(title: d.title + ", " + d.plant)
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", number-width: "tabular")
#set page(
  paper: "us-letter",
  margin: 0.75in,
  footer: context text(size: 8.5pt, fill: faint)[#d.origin #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#text(size: 20pt, d.title) \
#text(size: 13pt, fill: accent, d.plant)

#for (index, strip) in d.strips.enumerate() {
  let picture(..size) = image(bytes(strip), format: "svg", width: 100%, fit: "contain", alt: "The track", ..size)
  block(breakable: false, {
    if d.strips.len() > 1 [Part #(index + 1) of #d.strips.len(), from left to right]
    layout(room => if measure(picture(), width: room.width).height > 7in { picture(height: 7in) } else { picture() })
  })
}
#if d.strips.len() > 0 { text(fill: faint, d.key) }
#for part in d.parts {
  heading(level: 2, part.title)
  if part.note != "" { text(fill: faint, part.note) }
  if part.rows.len() == 0 [None is listed.] else {
    table(
      columns: part.headings.len(),
      stroke: (x, y) => (bottom: 0.4pt + faint),
      inset: (x: 6pt, y: 3.5pt),
      table.header(..part.headings.map(strong)),
      ..part.rows.flatten(),
    )
  }
}
