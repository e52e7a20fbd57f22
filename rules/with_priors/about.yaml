# Branch 1 for every stock that has data at age. This folder is laid over `extended`, and holds only what differs.

title: an extension of the rules of NAFO (2004) that borrows from other stocks
label: With priors
leads: yes
caveat: >-
  These rules are this program's own, and borrow a prior from other stocks. They are not NAFO's, and their zones are
  second-hand.
note: >-
  The branches are those of NAFO 2004, reconstructed from its prose. The prior in Branch 1, Branch 2.5, the ceilings on
  F_lim and the last resort for it are this program's own.
