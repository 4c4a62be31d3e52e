// Ends with an empty sheet for each page of each enclosure. `previews/programs/bind.py` lays the pages on them.
#import "blocks.typ": draw as draw-block, long-paper, small
#import "paper.typ": faint
#let d = json(bytes(sys.inputs.data))
#show: long-paper.with(d, "The case file of")

#let anchor(index) = label("enclosure-" + str(index))
#let where(index) = {
  let enclosure = d.enclosures.at(index)
  if enclosure.trouble == "" { link(anchor(index), context [Enclosure #(index + 1), page #counter(page).at(anchor(index)).first()]) } else [Enclosure #(index + 1). #enclosure.trouble]
}

#let draw(it) = if it.kind != "papers" {
  draw-block(it)
} else if it.rows.len() > 0 {
  table(columns: (2fr, 3fr, 2fr), ..it.rows.map(row => (small(row.label), row.name, text(size: 9.5pt, where(row.enclosure)))).flatten())
}

#draw(d.cover)
#outline(title: "Contents", indent: 1.2em)
#pagebreak()

#for part in d.parts {
  heading(part.title)
  part.blocks.map(draw).join()
}

= Enclosures
#if d.enclosures.len() == 0 [The case holds no paper.] else {
  small[Each is copied here to fit the sheet, so do not measure from it. The digest is the SHA-256 of the file as it was received.]
  table(
    columns: (5fr, 2fr),
    ..d.enclosures.enumerate().map(((index, it)) => (
      [#it.name #small(it.size) \ #text(size: 7.5pt, fill: faint, it.sha256)],
      text(size: 9.5pt, where(index)),
    )).flatten(),
  )
}

#for (index, enclosure) in d.enclosures.enumerate() {
  for (number, is-sideways) in enclosure.sideways.enumerate(start: 1) {
    page(flipped: is-sideways, margin: (x: 36pt, top: 36pt, bottom: 54pt))[
      #show heading: it => small(it.body)
      #set block(spacing: 0pt)
      #grid(
        columns: (1fr, auto),
        gutter: 12pt,
        if number == 1 [#heading(level: 2, [Enclosure #(index + 1): #enclosure.name]) #anchor(index)] else { small[Enclosure #(index + 1): #enclosure.name] },
        small[Sheet #number of #enclosure.sideways.len()],
      )
    ]
  }
}
