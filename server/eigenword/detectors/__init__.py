"""The sources of detections: the judged confusions, a dictionary and a parser."""
