"""The sources of detections: the judged confusions, a dictionary, a parser, and the rules for capitals and spacing."""
