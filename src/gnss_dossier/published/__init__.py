"""The values that the papers print, and their comparison with ours. Internal.

A printed value is only ever compared with. No result is computed from one.
"""
