"""What a user looks at: reports, figures and web pages."""
