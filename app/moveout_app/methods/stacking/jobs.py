"""The job behind each view of the line. Each names only what its result depends on."""

from moveout.base import Job, job
from moveout.files import GatherDomain, Survey, sort_traces


def sorting(survey: Survey, domain: GatherDomain) -> Job:
    return job(sort_traces, survey, domain)
