"""The Semantic Enquiry Desk: the evidence for each attachment, the cascade that weighs it, and what follows."""
