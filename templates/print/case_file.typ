// Ends with an empty sheet for each page of each enclosure. `previews/programs/bind.py` lays the pages on them.
#import "paper.typ": accent, faint
#let d = json(bytes(sys.inputs.data))
#let small(words) = text(size: 9pt, fill: faint, words)
#set document(title: "Case file: " + d.title, author: d.commission)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", number-width: "tabular")
#set page(
  paper: "us-letter",
  margin: (x: 0.95in, top: 0.95in, bottom: 0.9in),
  numbering: "1",
  footer: context small[#d.title #h(1fr) Page #counter(page).display("1 of 1", both: true)],
  background: rotate(-38deg, text(size: 104pt, fill: rgb("#f1ebe0"), d.watermark)),
)
#set table(stroke: (_, y) => (bottom: 0.3pt + gray), inset: (x: 3pt, y: 4.5pt), align: top + left)
#show heading.where(level: 1): it => block(above: 26pt, below: 12pt, sticky: true, text(size: 16pt, weight: "regular", fill: accent, it.body))
#show heading.where(level: 2): set block(above: 18pt, below: 8pt)
#show heading.where(level: 2): set text(size: 11.5pt)
// A long name or address with no space in it must still break at the margin.
#show regex("\S{28,}"): it => it.text.clusters().chunks(14).map(part => box(part.join())).join()

#let anchor(index) = label("enclosure-" + str(index))
#let where(index) = {
  let enclosure = d.enclosures.at(index)
  if enclosure.trouble == "" { link(anchor(index), context [Enclosure #(index + 1), page #counter(page).at(anchor(index)).first()]) } else [Enclosure #(index + 1). #enclosure.trouble]
}

#let draw(it) = if it.kind == "heading" {
  heading(level: 2, it.text)
} else if it.kind == "title" {
  block(above: 16pt, below: 6pt, sticky: true, strong(it.text))
} else if it.kind == "aside" {
  block(above: 6pt, below: 8pt, small(it.text))
} else if it.kind == "text" {
  block(it.text)
} else if it.rows.len() == 0 {
  none
} else if it.kind == "facts" {
  table(columns: (2fr, 5fr), ..it.rows.map(row => (small(row.first()), row.last())).flatten())
} else if it.kind == "papers" {
  table(columns: (2fr, 3fr, 2fr), ..it.rows.map(row => (small(row.label), row.name, text(size: 9.5pt, where(row.enclosure)))).flatten())
} else {
  set text(size: 9.5pt)
  table(columns: it.widths.map(width => width * 1fr), table.header(..it.headings.map(emph), table.hline(stroke: 0.7pt + accent)), ..it.rows.flatten())
}

#align(center)[
  #text(size: 14pt, fill: accent, tracking: 0.09em, smallcaps(d.commission))
  #v(-4pt)
  #line(length: 100%, stroke: 0.6pt + accent)
  #text(size: 13pt, style: "italic")[The case file of] \
  #v(2pt)
  #text(size: 22pt, d.title)
]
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
