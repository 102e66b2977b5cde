# What each provider commits to. The keys are those of `commitment` in a parameter set.
gps:
  name: GPS
  rate_per_hour: 1e-5
  mttn_hours: 1
  p_const: 1e-8
  threshold_sigmas: 4.42
  source: GPS SPS Performance Standard, 5th edition (2020), Tables 3.5-1 and 3.5-5
glonass:
  name: GLONASS
  rate_per_hour: 3.4e-5
  mttn_hours: 3
  wide_rate_per_hour: 1e-5
  wide_mttn_hours: 10
  source: ICAO draft of June 2024, as Stanford's MAAST for ARAIM 2 gives it
galileo:
  name: Galileo
  rate_per_hour: 2e-5
  mttn_hours: 1.5
  p_const: 2e-4
  wide_mttn_hours: 2
  threshold_sigmas: 4.17
  source: >-
    Galileo OS Service Definition Document 1.3, Tables 26 to 29. The rate and the two mean times to
    notify are from the ICAO draft of June 2024, as Stanford's MAAST for ARAIM 2 gives it
beidou:
  name: BeiDou
  rate_per_hour: 1e-5
  mttn_hours: 1
  wide_rate_per_hour: 1e-4
  source: ICAO draft of June 2024, as Stanford's MAAST for ARAIM 2 gives it, perhaps as a placeholder
