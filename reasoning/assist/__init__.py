"""Help with editing, as functions of text and knowledge base. Lines and columns count from 1."""
