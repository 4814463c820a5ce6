"""What a record leaves open about its lines, by a linear mixed model.

    value = named lines + drift + other harmonics of each shaft + slow noise + white noise

The named lines and the drift are fixed effects. The other harmonics, and slow noise at every half cycle over the
record, are random effects whose variances are estimated from the record (MacKay, Bayesian interpolation, 1992).

Lines that are far apart do not mix. So the model is solved in bands of the residual's Fourier coefficients, one around
each group of wanted lines. Frequencies here are in cycles over the whole record, so that each bin is a whole number.

The constants in these files are not derived. They were chosen on simulated records, and the studies in the manual's
page on validation say how well the intervals then cover.

`noise_spectrum` gives the coefficients and their local variance. `random_effects` lists a band's random effects,
`band` solves one band, and `posterior` puts the bands together.
"""
