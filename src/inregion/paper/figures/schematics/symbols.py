"""The paper's symbols, in mathtext."""

ESTIMATE = r"$\hat{\boldsymbol{r}}_\mathrm{ML}$"
CENTRE = r"$\boldsymbol{r}_\mathrm{c}$"
SPACE = r"$\mathcal{R}_0$"
BOUNDARY = r"$\partial\mathcal{R}_0$"
REGION = r"$\mathcal{R}$"
REGION_AT_LAMBDA = r"$\mathcal{R}_\lambda$"
# The prime is a character, as mathtext sets a superscript one too small and too high.
ELLIPSE = r"$\mathcal{E}\,′_{\!\!\lambda}$"
INNER_RADIUS = r"$R_\mathrm{in}$"
OUTER_RADIUS = r"$R_\mathrm{out}$"
