"""Conversation in any world: answering, believing or contradicting, remembering, and putting replies into words."""
