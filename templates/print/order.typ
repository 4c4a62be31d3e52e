#import "paper.typ": paper, signature
#let d = json(bytes(sys.inputs.data))
#show: paper.with(d, d.name)

#align(center)[
  #v(-10pt)
  #emph(d.title)
  #if d.heard != "" [\ (Heard on #d.heard)]
]
#align(right)[#smallcaps(d.seat), #d.dated]

#d.opening

#for heading in d.headings {
  block(sticky: true, above: 13pt, strong(heading.railroad + ":"))
  pad(left: 14pt, enum(..heading.lines))
}

#v(6pt)
#for paragraph in d.closing { par(paragraph) }

#signature[#d.clerk, _for the Commission_]
