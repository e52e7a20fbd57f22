# The tree of NAFO 2004, brought up to date. This folder is laid over the default rules, so it holds only what differs.

title: an extension of the rules of NAFO (2004)
label: Extended
caveat: >-
  These rules are this program's own reading of current practice. They are not NAFO's, and their zones are second-hand.
note: >-
  The branches are those of NAFO 2004, reconstructed from its prose. Branch 2.5, the ceilings on F_lim and the last
  resort for it are this program's own.

defaults:
  production_model: state_space
  framework: nafo_2024

# Each of these warned of something that the rules here no longer allow.
drop: [f_med_above_fmsy, f_med_may_be_fcrash, fmsy_from_doubtful_curve, fmsy_near_fcrash, fmsy_above_fmax]
