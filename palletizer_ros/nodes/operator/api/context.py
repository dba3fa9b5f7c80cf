"""What every route is given."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event
from typing import Annotated, Any

from fastapi import Depends, Request

from ..link import Link
from ..mirror import Mirror
from ..refusal import RefusalError

_IN_THE_WAY = "is outstanding"  # in the planner's refusal


@dataclass(frozen=True, kw_only=True)
class Context:
    mirror: Mirror
    link: Link
    closing: Event  # the node is about to end

    def check_arm_is_still(self) -> None:
        """Before anything that would pull a placement from under the arm."""
        if self.mirror.picture.arm_is_working:
            detail = "the arm is at work: pause the cell, and wait until it has put its box down"
            raise RefusalError(409, "arm_working", detail)

    async def do_or_withdraw(self, service: str, withdraw: bool, **fields: Any) -> Any:
        """Take a placement back only if it is in the way, so that a repeat takes back none."""
        answer = await self.link.call(service, **fields)
        if answer.success:
            return answer
        if _IN_THE_WAY not in answer.reason:
            raise RefusalError(409, "refused", answer.reason)
        self.check_arm_is_still()
        if not withdraw:
            raise RefusalError(409, "outstanding", answer.reason)
        return await self.link.do(service, **fields, withdraw=True)


async def _context(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


Cell = Annotated[Context, Depends(_context)]
