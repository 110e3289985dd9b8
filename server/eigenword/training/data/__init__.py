"""What the trainers learn from: corpora, treebanks, marked errors and slips put in."""
