#import "blocks.typ": draw, long-paper
#let d = json(bytes(sys.inputs.data))
#show: long-paper.with(d, "The test records of")

#for block in d.blocks { draw(block) }
