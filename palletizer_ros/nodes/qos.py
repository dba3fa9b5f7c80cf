"""The qualities of service of the cell's topics."""

from rclpy.qos import DurabilityPolicy, HistoryPolicy, QoSProfile

# Reliable, and a late subscriber gets the last message.
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

# Reliable, and a late subscriber that asks for the same gets the last 1,000 messages.
REMEMBERED = QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL)

# Reliable, and no message gives way to a later one.
LOSSLESS = QoSProfile(history=HistoryPolicy.KEEP_ALL)
