# What each provider commits to. `rate_per_hour` is per satellite.
gps:
  name: GPS
  rate_per_hour: 1e-5
  source: GPS SPS Performance Standard, 5th edition (2020), Tables 3.5-1 and 3.5-5
glonass:
  name: GLONASS
  rate_per_hour: 1e-4
  source: ICAO draft of 2018, as Walter et al. (2019) quote it; not an adopted standard
galileo:
  name: Galileo
  rate_per_hour: 2e-5
  source: >-
    Galileo OS Service Definition Document 1.3, Tables 26 to 29; the rate and the mean time to
    notify are second-hand
beidou:
  name: BeiDou
  rate_per_hour: 1e-5
  source: ICAO draft of June 2024, second-hand from an example in Stanford's MAAST for ARAIM 2
