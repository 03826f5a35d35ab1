"""Campaigns: many runs of one scenario, each with random faults."""

from scenarios.campaign.campaign import run_campaign
from scenarios.campaign.export import export_run

__all__ = ["export_run", "run_campaign"]
