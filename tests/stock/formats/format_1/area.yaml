# The one key of format 1 that cannot stand beside `survey_sets`. Invented numbers; never edit this file.
format: 1
name: Area occupied
area_occupied: {values: {2001: 500, 2002: 250}, unit: km2}
