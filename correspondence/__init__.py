"""What the Commission and the railroads write to each other: messages, requests, internal notes and letters."""
