# The figures and the table. A figure's `figure` is the module of inregion.paper.figures that draws it.
# Its `cases` are a param too, because Snakemake does not notice when inputs change their order.
FIGURES = {}  # the category of each file, filled by figure_files
STYLE, WIDTH = own_style(), word("width", CONFIG.figures.width)

for stem in (
    "fig01_cases",
    "fig02_region_average",
    "fig03_complexity",
    "fig04_region_types",
    "fig05_boundaries",
    "fig06_cap",
):
    drawing = "schematics." + stem.split("_", 1)[1]

    rule:
        name:
            stem.split("_")[0]
        output:
            figure_files(stem, stem.split("_")[0], "Schematics"),
        log:
            f"<results>/logs/figures/{stem}.log",
        benchmark:
            f"<results>/benchmarks/figures/{stem}.tsv"
        localrule: True
        params:
            figure=word("figure", drawing),
            style=STYLE,
            code=code("draw", drawing),
        shell:
            "python -P -m inregion.stages draw {params:q} --out {output:q} > {log:q} 2>&1"


for stem, drawing, groups in (
    ("fig07_size_credibility_case_a", "size_credibility", "case_a"),
    ("fig08_size_credibility_case_b", "size_credibility", "case_b"),
    ("fig09_capacity_case_a", "capacity", "case_a"),
    ("fig10_capacity_case_b", "capacity", "case_b"),
    ("fig12_size_credibility_large", "size_credibility", "large"),
    ("fig13_capacity_large", "capacity", "large"),
    ("figS3_region_average", "region_average", "case_a case_b large"),
):
    if cases := cases_of(dict.fromkeys(name for group in groups.split() for name in listed(group))):

        rule:
            name:
                stem.split("_")[0]
            input:
                region=expand("<results>/experiments/{case}/region.nc", case=cases),
                theory=expand("<results>/experiments/{name}/theory.nc", name=experiments_of(cases)),
            output:
                figure_files(stem, stem.split("_")[0], "Supplement" if "S" in stem else "Data figures"),
            log:
                f"<results>/logs/figures/{stem}.log",
            benchmark:
                f"<results>/benchmarks/figures/{stem}.tsv"
            localrule: True
            params:
                figure=word("figure", drawing),
                cases=word("cases", cases),
                width=WIDTH,
                style=STYLE,
                code=code("draw", drawing),
            shell:
                "python -P -m inregion.stages draw --region {input.region:q} --theory {input.theory:q}"
                " {params:q} --out {output:q} > {log:q} 2>&1"


if cases := listed("densities"):

    rule fig11:
        """Sampled and theoretical densities of a qubit's region."""
        input:
            densities=expand("<results>/experiments/{name}/densities.nc", name=cases),
        output:
            figure_files("fig11_densities", "fig11", "Data figures"),
        log:
            "<results>/logs/figures/fig11_densities.log",
        benchmark:
            "<results>/benchmarks/figures/fig11_densities.tsv"
        localrule: True
        params:
            figure=word("figure", "densities"),
            cases=word("cases", cases),
            width=WIDTH,
            style=STYLE,
            code=code("draw", "densities"),
        shell:
            "python -P -m inregion.stages draw --densities {input.densities:q}"
            " {params:q} --out {output:q} > {log:q} 2>&1"


for stem, prior in (("fig14_hops_uniform", "uniform"), ("fig15_hops_gaussian", "gaussian")):
    if cases := listed("hops"):

        rule:
            name:
                stem.split("_")[0]
            input:
                hops=expand("<results>/experiments/{name}/{prior}/hops.nc", name=cases, prior=prior),
            output:
                figure_files(stem, stem.split("_")[0], "Data figures"),
            log:
                f"<results>/logs/figures/{stem}.log",
            benchmark:
                f"<results>/benchmarks/figures/{stem}.tsv"
            localrule: True
            params:
                figure=word("figure", "hops"),
                cases=word("cases", cases),
                width=WIDTH,
                style=STYLE,
                code=code("draw", "hops"),
            shell:
                "python -P -m inregion.stages draw --hops {input.hops:q}"
                " {params:q} --out {output:q} > {log:q} 2>&1"


BOTH_METHODS = ["uniform", "uniform/paper"] if CONFIG.method == "exact" else ["uniform/exact", "uniform"]
COMPARED = expand("{name}/{folder}", name=listed("methods"), folder=BOTH_METHODS)

if cases := COMPARED:

    rule figS1:
        """Both methods beside the closed forms."""
        input:
            region=expand("<results>/experiments/{case}/region.nc", case=cases),
            theory=expand("<results>/experiments/{name}/theory.nc", name=experiments_of(cases)),
        output:
            figure_files("figS1_methods", "figS1", "Supplement"),
        log:
            "<results>/logs/figures/figS1_methods.log",
        benchmark:
            "<results>/benchmarks/figures/figS1_methods.tsv"
        localrule: True
        params:
            figure=word("figure", "methods"),
            cases=word("cases", cases),
            width=WIDTH,
            style=STYLE,
            code=code("draw", "methods"),
        shell:
            "python -P -m inregion.stages draw --region {input.region:q} --theory {input.theory:q}"
            " {params:q} --out {output:q} > {log:q} 2>&1"


if cases := cases_of(name for name in SAMPLED if not EXPERIMENTS[name].sweep):

    rule figS2:
        """The plausible region of every sampled experiment."""
        input:
            region=expand("<results>/experiments/{case}/region.nc", case=cases),
            theory=expand("<results>/experiments/{name}/theory.nc", name=experiments_of(cases)),
        output:
            figure_files("figS2_plausible", "figS2", "Supplement"),
        log:
            "<results>/logs/figures/figS2_plausible.log",
        benchmark:
            "<results>/benchmarks/figures/figS2_plausible.tsv"
        localrule: True
        params:
            figure=word("figure", "plausible"),
            cases=word("cases", cases),
            credibilities=credibilities(cases),
            width=WIDTH,
            style=STYLE,
            code=code("draw", "plausible"),
        shell:
            "python -P -m inregion.stages draw --region {input.region:q} --theory {input.theory:q}"
            " {params:q} --out {output:q} > {log:q} 2>&1"


if cases := listed("complexity"):

    rule figS4:
        """The steps for one independent sample, beside the paper's estimates."""
        input:
            mixing=expand("<results>/experiments/{name}/mixing.nc", name=cases),
        output:
            figure_files("figS4_mixing", "figS4", "Supplement"),
        log:
            "<results>/logs/figures/figS4_mixing.log",
        benchmark:
            "<results>/benchmarks/figures/figS4_mixing.tsv"
        localrule: True
        params:
            figure=word("figure", "mixing"),
            cases=word("cases", cases),
            width=WIDTH,
            style=STYLE,
            code=code("draw", "mixing"),
        shell:
            "python -P -m inregion.stages draw --mixing {input.mixing:q}"
            " {params:q} --out {output:q} > {log:q} 2>&1"


rule summary:
    """Tabulate every region. Where nothing is sampled, the result has a closed form, or the reason for none."""
    input:
        region=[
            f"<results>/experiments/{case}/{'region' if name in SAMPLED else 'result'}.nc"
            for name in EXPERIMENTS
            for case in cases_of([name])
        ],
    output:
        "<results>/summary.md",
    log:
        "<results>/logs/summary.log",
    benchmark:
        "<results>/benchmarks/summary.tsv"
    localrule: True
    params:
        cases=word("cases", cases_of(EXPERIMENTS)),
        credibilities=credibilities(cases_of(EXPERIMENTS)),
        code=code("tabulate"),
    shell:
        "python -P -m inregion.stages tabulate --region {input.region:q} {params:q} --out {output:q} > {log:q} 2>&1"
