"""A barrier method for small semidefinite programs. It only proposes; nothing here is a proof."""
