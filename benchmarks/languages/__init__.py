"""Languages other than English and Czech, measured on text and speech that Debian packages."""
