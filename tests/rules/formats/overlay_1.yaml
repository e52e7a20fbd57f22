# An overlay of format 1 that adds, replaces and drops. Every later version must open it.
format: 1
references:
  - {id: example, short: Example 2026, full: An invented decision for this test.}
defaults: {bmsy_fraction: 0.4}
settings:
  - {id: f01_share, about: F_lim as a share of F0.1., default: 0.9, above: 0, source: {basis: project}}
questions:
  - id: peaked
    text: Does yield per recruit have a peak?
    why: F0.1 is trusted only then.
    evidence: [{text: Fmax, fact: per_recruit.fmax, below: 1}]
    source: {basis: project}
methods:
  - {id: f01, title: "{f01_share:%} of F0.1", from: per_recruit.f01, measure: fbar}
rules:
  - id: f_lim_from_f01
    before: f_lim_from_spr
    when: {branch: 3, has_at_age: yes, peaked: yes}
    decide: {limit: f_lim, method: f01, times: f01_share}
    because: The example prefers it.
    source: {reference: example, section: "1", basis: stated}
  - id: no_b_lim
    when: {branch: 4}
    decide: {limit: b_lim}
    because: Refer it to the working group.
    source: {basis: project}
cautions:
  - {id: local, when: [{fact: f_lim.method, is: f01}], text: "F0.1 is {per_recruit.f01}.", source: {basis: project}}
drop: [different_branches]
