add:
