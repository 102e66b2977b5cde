title: Offline monitoring
order: 60
terms:
  ARAIM:
  Exposure:
  Narrow fault:
  Overbound:
  PRN:
  RAIM:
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
