// The page and the parts of a long paper. `office/print_blocks.py` makes their data.
#import "paper.typ": accent, break-long-words, faint
#let small(words) = text(size: 9pt, fill: faint, words)

#let long-paper(d, kind, body) = {
  set document(title: kind + " " + d.title, author: d.commission)
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", number-width: "tabular")
  set page(
    paper: "us-letter",
    margin: (x: 0.95in, top: 0.95in, bottom: 0.9in),
    numbering: "1",
    footer: context small[#d.title #h(1fr) Page #counter(page).display("1 of 1", both: true)],
    background: rotate(-38deg, text(size: 104pt, fill: rgb("#f1ebe0"), d.watermark)),
  )
  set table(stroke: (_, y) => (bottom: 0.3pt + gray), inset: (x: 3pt, y: 4.5pt), align: top + left)
  show heading.where(level: 1): it => block(above: 26pt, below: 12pt, sticky: true, text(size: 16pt, weight: "regular", fill: accent, it.body))
  show heading.where(level: 2): set block(above: 18pt, below: 8pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show: break-long-words
  align(center)[
    #text(size: 14pt, fill: accent, tracking: 0.09em, smallcaps(d.commission))
    #v(-4pt)
    #line(length: 100%, stroke: 0.6pt + accent)
    #text(size: 13pt, style: "italic", kind) \
    #v(2pt)
    #text(size: 22pt, d.title)
  ]
  body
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
} else {
  set text(size: 9.5pt)
  table(columns: it.widths.map(width => width * 1fr), table.header(..it.headings.map(emph), table.hline(stroke: 0.7pt + accent)), ..it.rows.flatten())
}
