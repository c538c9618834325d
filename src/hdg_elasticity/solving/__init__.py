"""The core: a `posed` problem and a `scheme` make a `discretisation`, which gives a `solution`.

Start reading at `discretisation`, then `stages`. Nothing here decides to solve again: see `policy`.
"""
