name: Report from a GPU
description: Tell us how isotov ran on your card, whether well or badly.
title: "Report from a GPU: "
body:
  - type: input
    id: card
    attributes:
      label: Card, driver and system
      placeholder: A100, driver 550, Rocky 9, under Slurm
    validations:
      required: true
  - type: textarea
    id: bench
    attributes:
      label: What `isotov bench` printed
      description: It takes about a minute. Paste all of it, with any warning or error.
    validations:
      required: true
  - type: textarea
    id: doctor
    attributes:
      label: What `isotov doctor` printed
      description: Needed if anything failed or fell back, or if the wrong card was used.
      render: text
