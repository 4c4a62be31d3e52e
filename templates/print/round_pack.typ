#import "blocks.typ": draw, long-paper
#let d = json(bytes(sys.inputs.data))
#show: long-paper.with(d, "The pack for the")

#draw(d.cover)
#outline(title: "Stops", depth: 1)

#for stop in d.stops {
  pagebreak()
  heading(stop.title)
  stop.blocks.map(draw).join()
}
