"""A Dask scheduler, or with an address a worker, that keeps to loopback. Prints its address."""

import asyncio
import sys

LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def keep_to_loopback(event, arguments):
    address = arguments[1] if event in ("socket.connect", "socket.bind") else None
    if isinstance(address, tuple) and address[0] != "127.0.0.1":
        raise RuntimeError(f"{address} is not loopback.")


async def serve(scheduler=None):
    from distributed import Scheduler, Worker

    if scheduler:
        node = Worker(scheduler, nthreads=1, memory_limit=0, **LOOPBACK)
    else:
        node = Scheduler(port=0, **LOOPBACK)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(keep_to_loopback)
    asyncio.run(serve(*sys.argv[1:]))
