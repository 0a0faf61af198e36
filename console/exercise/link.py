"""The former name of `trainer_mailbox.TrainerMailbox`, which the trainer's screen imports."""

from console.exercise.trainer_mailbox import TrainerMailbox

Link = TrainerMailbox
