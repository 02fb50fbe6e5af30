"""What is stored about an entry: the record, and a module of declarations for each subject."""
