# Where `gnss-dossier fetch` looks. These addresses come from other programs, and have not been
# tried against the archives. docs/fetch.md says how to mend one.
#
# {Y} is the year, {y} its last two digits, {D} the day of the year, {W} the GPS week, {d} the day
# of the week, and {T} is {Y}{D}0000_01D. Long names began on 2022-11-27, with week 2238.

archives:  # Each has one root, or several to try in order.
  BKG: https://igs.bkg.bund.de/root_ftp/IGS
  AIUB: https://www.aiub.unibe.ch/download
  ESA: https://navigation-office.esa.int/products/gnss-products
  GFZ: https://isdc-data.gfz.de/gnss/products
  NOAA: https://noaa-cors-pds.s3.amazonaws.com/rinex
  IGS: https://files.igs.org/pub/station/general
  NAVCEN: https://www.navcen.uscg.gov/sites/default/files/gps
  CDDIS: [ftps://gdc.cddis.eosdis.nasa.gov, https://cddis.nasa.gov/archive]

logins:  # The host on the left is asked only if .netrc has the one on the right.
  cddis.nasa.gov: urs.earthdata.nasa.gov

# In order of preference. A day takes the first of its messages, the first two of its orbits and
# the first of its clocks that can be had. The sizes are rough, and only for the estimate.
products:
  - name: Merged messages of all constellations
    kind: messages
    constellations: [gps, glonass, galileo, beidou]
    megabytes: 1.1
    addresses:
      - {first: 2016-01-01, url: "{BKG}/BRDC/{Y}/{D}/BRDC00IGS_R_{T}_MN.rnx.gz"}
      - {first: 2020-03-16, url: "{BKG}/BRDC/{Y}/{D}/BRDM00DLR_S_{T}_MN.rnx.gz"}
      - {first: 2018-01-01, url: "{BKG}/BRDC/{Y}/{D}/BRDC00WRD_R_{T}_MN.rnx.gz"}
      - {first: 2026-01-01, url: "{BKG}/BRDC/{Y}/{D}/BRDC00WRD_S_{T}_MN.rnx.gz"}
      - {first: 2016-01-01, url: "{CDDIS}/gnss/data/daily/{Y}/brdc/BRDC00IGS_R_{T}_MN.rnx.gz"}
      - {first: 2013-01-01, last: 2020-06-30, url: "{CDDIS}/gnss/data/daily/{Y}/{D}/{y}p/brdm{D}0.{y}p.Z"}
      - {first: 2013-01-01, last: 2020-06-30, url: "{CDDIS}/gnss/data/daily/{Y}/brdc/brdm{D}0.{y}p.Z"}
      # Last, since the copy that we have seen is a tenth of the usual size.
      - {first: 2016-01-01, last: 2017-12-31, url: "{BKG}/BRDC/{Y}/{D}/BRDC00WRD_U_{T}_MN.rnx.gz"}

  - name: Merged messages of GPS
    kind: messages
    constellations: [gps]
    megabytes: 0.06
    addresses:
      - {first: 2013-01-01, url: "{NOAA}/{Y}/{D}/brdc{D}0.{y}n.gz"}
      - {last: 2020-11-30, url: "{CDDIS}/gnss/data/daily/{Y}/brdc/brdc{D}0.{y}n.Z"}
      - {first: 2020-11-30, url: "{CDDIS}/gnss/data/daily/{Y}/brdc/brdc{D}0.{y}n.gz"}

  - name: Merged messages of GLONASS
    kind: messages
    constellations: [glonass]
    megabytes: 0.1
    addresses:
      - {last: 2020-11-30, url: "{CDDIS}/gnss/data/daily/{Y}/{D}/{y}g/brdc{D}0.{y}g.Z"}
      - {first: 2020-11-30, url: "{CDDIS}/gnss/data/daily/{Y}/{D}/{y}g/brdc{D}0.{y}g.gz"}

  - name: CODE, all constellations
    kind: orbits
    constellations: [gps, glonass, galileo, beidou]
    megabytes: 0.8
    addresses:
      - {first: 2014-01-01, last: 2022-11-26, url: "{AIUB}/CODE_MGEX/CODE/{Y}/COM{W}{d}.EPH.Z"}
      - {first: 2022-11-27, url: "{AIUB}/CODE_MGEX/CODE/{Y}/COD0MGXFIN_{T}_05M_ORB.SP3.gz"}
      - {first: 2019-01-01, url: "{CDDIS}/gnss/products/{W}/COD0MGXFIN_{T}_05M_ORB.SP3.gz"}
      - {first: 2019-01-01, last: 2022-11-26, url: "{CDDIS}/gnss/products/mgex/{W}/COD0MGXFIN_{T}_05M_ORB.SP3.gz"}

  - name: ESA, all constellations
    kind: orbits
    constellations: [gps, glonass, galileo, beidou]
    megabytes: 1.0
    addresses:
      - {first: 2014-01-05, url: "{ESA}/{W}/ESA0MGNFIN_{T}_05M_ORB.SP3.gz"}
      - {first: 2014-01-05, last: 2022-11-26, url: "{ESA}/{W}/esm{W}{d}.sp3.gz"}

  - name: IGS, GPS
    kind: orbits
    constellations: [gps]
    megabytes: 0.1
    addresses:
      - {last: 2022-11-26, url: "{BKG}/products/orbits/{W}/igs{W}{d}.sp3.Z"}
      - {last: 2022-11-26, url: "{CDDIS}/gnss/products/{W}/igs{W}{d}.sp3.Z"}
      - {first: 2022-11-27, url: "{BKG}/products/{W}/IGS0OPSFIN_{T}_15M_ORB.SP3.gz"}
      - {first: 2022-11-27, url: "{CDDIS}/gnss/products/{W}/IGS0OPSFIN_{T}_15M_ORB.SP3.gz"}

  - name: CODE, GPS
    kind: orbits
    constellations: [gps]
    megabytes: 0.2
    addresses:
      - {last: 2013-12-31, url: "{AIUB}/CODE/{Y}/COD{W}{d}.EPH.Z"}

  - name: ESA, GPS
    kind: orbits
    constellations: [gps]
    megabytes: 0.2
    addresses:
      - {last: 2014-01-04, url: "{ESA}/{W}/esa{W}{d}.sp3.Z"}
      - {last: 2014-01-04, url: "{CDDIS}/gnss/products/{W}/esa{W}{d}.sp3.Z"}

  - name: ESA, GLONASS  # The same files. The earliest in which we have seen GLONASS is of 2009.
    kind: orbits
    constellations: [glonass]
    megabytes: 0.2
    addresses:
      - {first: 2009-01-01, last: 2014-01-04, url: "{ESA}/{W}/esa{W}{d}.sp3.Z"}
      - {first: 2009-01-01, last: 2014-01-04, url: "{CDDIS}/gnss/products/{W}/esa{W}{d}.sp3.Z"}

  - name: GFZ
    kind: orbits
    constellations: [gps, glonass, galileo]
    megabytes: 0.3
    addresses:
      - {first: 2022-11-27, url: "{GFZ}/final/w{W}/GFZ0OPSFIN_{T}_15M_ORB.SP3.gz"}

  - name: CNES/CLS
    kind: orbits
    constellations: [gps, glonass, galileo]
    megabytes: 0.4
    addresses:
      - {first: 2013-01-01, last: 2018-10-27, url: "{CDDIS}/gnss/products/mgex/{W}/grm{W}{d}.sp3.Z"}
      - {first: 2018-10-28, last: 2021-01-23, url: "{CDDIS}/gnss/products/mgex/{W}/GRG0MGXFIN_{T}_15M_ORB.SP3.gz"}
      - {first: 2021-01-24, url: "{CDDIS}/gnss/products/{W}/GRG0MGXFIN_{T}_05M_ORB.SP3.gz"}

  - name: IGS, GLONASS
    kind: orbits
    constellations: [glonass]
    megabytes: 0.05
    addresses:
      - {last: 2022-11-26, url: "{CDDIS}/glonass/products/{W}/igl{W}{d}.sp3.Z"}

  - name: CODE's clocks, all constellations
    kind: clocks
    constellations: [gps, glonass, galileo, beidou]
    megabytes: 4
    addresses:  # Before the first of these days they are at 5 minutes.
      - {first: 2017-08-13, last: 2022-11-26, url: "{AIUB}/CODE_MGEX/CODE/{Y}/COM{W}{d}.CLK.Z"}
      - {first: 2022-11-27, url: "{AIUB}/CODE_MGEX/CODE/{Y}/COD0MGXFIN_{T}_30S_CLK.CLK.gz"}
      - {first: 2022-11-27, url: "{CDDIS}/gnss/products/{W}/COD0MGXFIN_{T}_30S_CLK.CLK.gz"}

  - name: ESA's clocks, all constellations
    kind: clocks
    constellations: [gps, glonass, galileo, beidou]
    megabytes: 4
    addresses:
      - {first: 2014-01-05, url: "{ESA}/{W}/ESA0MGNFIN_{T}_30S_CLK.CLK.gz"}

  - name: IGS's clocks, GPS
    kind: clocks
    constellations: [gps]
    megabytes: 2
    addresses:
      - {last: 2022-11-26, url: "{BKG}/products/orbits/{W}/igs{W}{d}.clk_30s.Z"}
      - {last: 2022-11-26, url: "{CDDIS}/gnss/products/{W}/igs{W}{d}.clk_30s.Z"}
      - {first: 2022-11-27, url: "{BKG}/products/{W}/IGS0OPSFIN_{T}_30S_CLK.CLK.gz"}

  # The rest are updated in place. Each is fetched if any day asked for lies between its dates.
  - name: igs05
    kind: antennas
    megabytes: 5
    addresses:
      - {last: 2011-04-16, url: "{IGS}/igs05.atx"}

  - name: igs08
    kind: antennas
    megabytes: 10
    addresses:
      - {first: 2011-04-17, last: 2017-01-28, url: "{IGS}/igs08.atx"}
      - {first: 2011-04-17, last: 2017-01-28, url: "{IGS}/pcv_archive/igs08_1648.atx"}

  - name: igs14
    kind: antennas
    megabytes: 20
    addresses:
      - {first: 2017-01-29, last: 2022-11-26, url: "{IGS}/igs14.atx"}

  - name: igs20
    kind: antennas
    megabytes: 50
    addresses:
      - {first: 2022-11-27, url: "{IGS}/igs20.atx"}

  - name: Satellite metadata
    kind: metadata
    megabytes: 0.3
    addresses:
      - {url: "{IGS}/igs_satellite_metadata.snx"}

  - name: GPS outage file
    kind: outages
    constellations: [gps]
    megabytes: 0.4
    addresses:
      - {url: "{NAVCEN}/sof/current_sof.sof"}
