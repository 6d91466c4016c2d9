"""Conversation in any world: wording replies, contradicting, recalling the past, saving, and scripts.

In: each clause as it is understood. Out: its reply. Start at `replier.py`.
"""
