"""A shot or a CMP in τ–p, with what the dip filter keeps and removes."""

from moveout.methods.taup.pictures import FEWEST_SLOPES, levelled_like, over_record
