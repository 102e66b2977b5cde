# Edit this file and faults.csv, then run: gnss-dossier build params.yml
format: 1
# title: Fault probabilities for our approval

# The history here and in faults.csv is made up. Delete this line once both hold yours.
hypothetical: true

# gps, glonass, galileo, beidou, or a name of your own with a commitment.
constellation: gps

# The time that was searched for faults, in UTC. Both days count.
period:
  start: 2016-01-01
  end: 2024-12-31

# The mean number of healthy satellites. Or replace it with a table of healthy satellite-hours,
# with the columns start, end and satellite_hours:   exposure: exposure.csv
satellites: 30

faults:
  file: faults.csv  # CSV, Markdown or a workbook, relative to this file.
  # note: Where the log comes from. It is shown on the first page.
  # signals: L1 and L2  # Those that were monitored.
  # undated: 1  # Further narrow faults, known only to lie in the period.
  # columns: {remark: text}  # What a heading means, if it is not known.
  # date_order: dmy  # Only if dates such as 05/11/2019 could be read in two ways.

# outages: current.sof  # GPS's outage file, NANUs or NAGUs, to check the log against.
# satellite_metadata: igs_satellite_metadata.snx  # Gives each fault its SVN and block.

# Without a number and an issue, every page says Draft.
# document: {number: EX-001, issue: 1, organisation: Your organisation, authors: [Your name]}

# To close an open item of the assessment, give its name and your reason.
# accepted: {exposure: Checked against our own records.}

# For the Bayesian bounds: the prior, and one minus each confidence.
prior: jeffreys
tails: [0.05, 1e-5, 1e-9]

# The provider's commitment is built in. To replace a value:
# commitment:
#   rate_per_hour: 1e-5
#   mttn_hours: 1
#   p_const: 1e-8
#   source: The standard that you certify to

# Add araim_availability to see what the values cost in service.
parts: [bayesian_rates, araim_probabilities]

# Notebooks of your own, which become sections. This one is an example: edit it, or delete this line.
sections: [section.ipynb]

araim_probabilities:
  service: vertical  # Or horizontal.
  # group_by: block  # Rates by any column of the log,
  # group_satellites: {IIR: 18, IIF: 12}  # with each group's mean number of satellites.
