import re
from contextlib import ExitStack

import pytest

from tests.browser.resilience.relay import Relay

OF_THE_OUTAGE = re.compile("net::ERR_|when disconnected|not responding|No response received|WebSocket")


@pytest.fixture
def connect(open_dashboard):
    """Gives a viewer of a server, and the relay between them."""
    with ExitStack() as stack:

        def through_a_relay(server):
            relay = stack.enter_context(Relay(server))
            viewer = open_dashboard(relay)
            stack.callback(forgive_the_outage, viewer)
            return viewer, relay

        yield through_a_relay


def forgive_the_outage(viewer):
    viewer.page.close()
    viewer.faults = [fault for fault in viewer.faults if not OF_THE_OUTAGE.search(fault)]
