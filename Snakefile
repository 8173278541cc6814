# The workflow is in workflow/. An included file cannot name the default target, so this one does.


include: "workflow/Snakefile"


rule default:
    default_target: True
    input:
        rules.all.input,
