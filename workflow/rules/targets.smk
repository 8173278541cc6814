# A target for each step, as in `snakemake estimates`. The path of any file is a target too.
REGIONS = list(dict.fromkeys(cases_of(SAMPLED) + COMPARED))
BY_LEVELS = [case for case in REGIONS if not re.fullmatch(rf"({any_of(IN_ONE_JOB)})/[^/]+", case)]
LADDERS = list(dict.fromkeys(re.match(r"[^/]+/[^/]+", case)[0] for case in BY_LEVELS))
WITH_THEORY = [name for name in SAMPLED if not EXPERIMENTS[name].sweep]
SUMMARY = ["<results>/summary.md"] if EXPERIMENTS else []


rule data:
    input:
        expand("<results>/experiments/{name}/data.nc", name=list(EXPERIMENTS)),


rule estimates:
    input:
        expand("<results>/experiments/{name}/estimate.nc", name=SAMPLED),


rule theory:
    input:
        expand("<results>/experiments/{name}/theory.nc", name=WITH_THEORY),


rule ladders:
    input:
        expand("<results>/experiments/{case}/ladder.nc", case=LADDERS),


rule interiors:
    input:
        expand("<results>/experiments/{case}/interior.nc", case=LADDERS),


rule levels:
    input:
        [
            f"<results>/experiments/{case}/levels/{batch}.nc"
            for case in BY_LEVELS
            for batch in batches_in(case)
        ],


rule regions:
    input:
        expand("<results>/experiments/{case}/region.nc", case=REGIONS),


rule lab_reports:
    input:
        expand(
            "<results>/experiments/{case}/{file}",
            case=cases_of(REPORTED),
            file=["result.nc", "report.html", "plots"],
        ),


rule lab_article:
    input:
        rules.lab_reports.input,
        rules.tabulate_quantities.output if TABULATED else [],


rule densities:
    input:
        expand("<results>/experiments/{name}/densities.nc", name=listed("densities")),


rule hops:
    input:
        expand(
            "<results>/experiments/{name}/{prior}/hops.nc",
            name=listed("hops"),
            prior=["uniform", "gaussian"],
        ),


rule mixing:
    input:
        expand("<results>/experiments/{name}/mixing.nc", name=listed("complexity")),


rule figures:
    input:
        list(FIGURES),


rule schematics:
    input:
        [file for file, category in FIGURES.items() if category == "Schematics"],


rule sweeps:
    input:
        [file for file, category in FIGURES.items() if category == "Sweeps"],
        SWEEP_TABLES,
