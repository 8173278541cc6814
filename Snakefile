# The workflow is in workflow/. Add your own rules to this file; docs/workflow.md has examples.


include: "workflow/Snakefile"


rule default:
    default_target: True
    input:
        rules.all.input,
