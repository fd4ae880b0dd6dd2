"""The slant stack, its inverses, and the dip filter that is made of them."""

from moveout.methods.dip_filter.operator import SlantStack
from moveout.methods.dip_filter.separation import (
    MIN_FILTER_OFFSETS,
    between_mutes,
    can_dip_filter,
    dip_filter,
)
from moveout.methods.dip_filter.settings import DipFilter, DipMethod
from moveout.methods.dip_filter.slopes import SlopeRange, suggest_slopes
from moveout.methods.dip_filter.sparse import sparse_model
from moveout.methods.dip_filter.transform import inverse_slant_stack, slant_stack
