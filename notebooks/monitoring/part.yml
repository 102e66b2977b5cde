title: Offline monitoring
order: 60
terms:
  ANTEX: "Antenna Exchange format. It gives the offset of each satellite's antenna from its centre of mass."
  ARAIM:
  Candidate: "A fault that the monitor found. It counts unless a review dismisses it."
  Exposure:
  Lead: "A sign of a fault that the monitor's files cannot settle. It counts only if a review confirms it."
  NAGU:
  NANU:
  Narrow fault:
  Outage file:
  Overbound:
  PRN:
  RAIM:
  RINEX: "Receiver Independent Exchange format. Its navigation files hold the broadcast messages, as stations logged them."
  RINEX clock: "The format of precise clocks, which are often given every 30 seconds."
  SINEX:
  SISA: "Signal-in-space accuracy: Galileo's counterpart of the URA."
  SP3: "Standard Product 3: the format of precise orbits and clocks, usually given every 5 or 15 minutes."
  URA:
  Wide fault:
symbols:
  '$b_\text{nom}$':
  "$e$":
  "$k_f$":
  '$\alpha_\text{URA}$': "The factor on the broadcast URA that makes it an overbound."
  '$\epsilon$': "The excess mass of an overbound."
  '$\sigma$':
  '$\Phi$':
