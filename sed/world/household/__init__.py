"""What a home's records leave unsaid, such as that a wet sensor means a leak, for any world that has such things.

In: a world. Out: the same world with the facts that those who live there take for granted. Start at `view.py`.
The knowledge is data, in knowledge_base/household.ttl.
"""
