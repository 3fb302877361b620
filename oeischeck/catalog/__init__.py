"""What an author writes: catalogs and LaTeX sources."""
