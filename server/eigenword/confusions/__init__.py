"""What a word could have been meant as, and how likely each slip is."""
