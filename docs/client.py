"""Asks a sarf fleet about one program: client.py AMQP_URL EXERCISE FILE."""

import json
import sys
import uuid
from pathlib import Path
from typing import Any

import pika


def ask(url: str, job: dict[str, Any], patience_s: float = 120) -> dict[str, Any]:
    """Send one job and wait for its reply."""
    with pika.BlockingConnection(pika.URLParameters(url)) as connection:
        channel = connection.channel()
        channel.confirm_delivery()
        replies = str(channel.queue_declare("", exclusive=True).method.queue)
        ticket = uuid.uuid4().hex
        properties = pika.BasicProperties(reply_to=replies, correlation_id=ticket, delivery_mode=2)
        # This raises unless the broker has stored the job.
        channel.basic_publish("", "sarf.jobs", json.dumps(job), properties, mandatory=True)
        for _, received, body in channel.consume(replies, auto_ack=True, inactivity_timeout=patience_s):
            if received is None or body is None:
                break
            if received.correlation_id == ticket:
                return dict(json.loads(body))
    raise TimeoutError("no reply; is a worker running?")


if __name__ == "__main__":
    url, exercise, file = sys.argv[1:]
    source = Path(file).read_text(encoding="utf-8")
    print(ask(url, {"id": file, "exercise": exercise, "source": source})["message"])
