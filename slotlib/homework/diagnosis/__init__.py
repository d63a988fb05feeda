"""Why an answer is wrong.

1. `formulas` holds the course's formulas as a student types them, and `working` evaluates them.
2. `mistakes` is the catalogue of slips in them, and `typos` miscopies each in every small way.
3. `evidence` says whether a slip reproduces the answer, and whether that could be luck.
4. `structure` reasons from what is still right in an answer, and `ranking` puts it all in order.
"""
