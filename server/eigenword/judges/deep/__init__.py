"""The judge `deep`: a pretrained masked language model."""
