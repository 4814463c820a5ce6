id: tighter
extends: kp2026
scale: 0.8
