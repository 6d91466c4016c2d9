"""The Semantic Enquiry Desk: the evidence for each attachment, and the cascade that weighs it.

In: an enquiry. Out: the settled frame, a ruling for each phrase, and referents.
Start at `desk.py`; Hirst's Table 1 is `cascade.py`.
"""
