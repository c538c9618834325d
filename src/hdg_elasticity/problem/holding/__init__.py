"""What holds a body.

A *pin* is a support on points or edges. A part of the mesh is *loose* if the supports on its faces
leave it a rigid motion. A few *anchors* then stand in for the supports that it lacks: the loads
balance, so they carry nothing, and the solution is moved rigidly afterwards. Pins that only stop
such motions are *idle*, and are treated in the same way. Mean supports need anchors too, and a
rigid face holds nothing.
"""
