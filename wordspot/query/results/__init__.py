"""From matches to what is shown: order, pages, ranked recordings and hits."""
