"""A venue's public order-by-order data. It shows resting orders and their fills, and each fill is judged."""
