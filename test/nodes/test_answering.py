"""An answer that DDS could not send is sent again."""

import warnings

import pytest
from rclpy.qos import DurabilityPolicy, QoSProfile
from ros_client import box

from palletizer_ros import srv
from palletizer_ros.nodes import answering
from palletizer_ros.nodes.running import steady_clock


@pytest.mark.parametrize("drops", [0, 1, 3])
def test_a_dropped_answer_arrives_and_the_call_is_carried_out_once(client, monkeypatch, drops):
    monkeypatch.setattr(answering, "PERIOD", 0.01)
    served, tries = [], []

    def serve(request, response):
        served.append(request)
        response.reason = "the answer"
        return response

    service = client.node.create_service(srv.RemoveBox, "remove_box", serve)
    send = service.send_response

    def send_in_the_end(response, header):
        tries.append(response)
        if len(tries) > drops:
            send(response, header)
        else:
            warnings.warn("failed to send response (timeout)", RuntimeWarning, stacklevel=1)

    service.send_response = send_in_the_end
    answering.resend_dropped_answers(client.node, steady_clock())
    assert client.call("remove_box").reason == "the answer"
    assert (len(served), len(tries)) == (1, drops + 1)
    assert list(client.node.timers) == []


def test_the_planner_serves_others_and_names_the_call_that_it_cannot_answer(client):
    """This client's requests match the service, but DDS never finds it a way back."""
    client.start()
    one_way = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    deaf = client.node.create_client(srv.PlaceBox, "place_box", qos_profile=one_way)
    client.stack(box("first"))
    unanswered = deaf.call_async(srv.PlaceBox.Request(box=box("second")))
    client.until(lambda: client.place().placement.box.id == "second")
    warning = "place_box was carried out, but its client cannot be reached"
    client.until(lambda: warning in client.process.log.read_text())
    assert not unanswered.done()
    assert client.confirm("second").success
