# In a clone: CACHESCOPE_ADMIN_PASSWORD=... docker compose -f deploy/compose.yaml up --build
services:
  cachescope:
    build: ..
    environment:
      CACHESCOPE_ADMIN_PASSWORD: ${CACHESCOPE_ADMIN_PASSWORD:?Choose a password for the user admin}
      CACHESCOPE_URLS: ${CACHESCOPE_URLS:-memcached://memcached redis://redis}
    ports: ["127.0.0.1:4211:4211"]
    volumes: ["data:/data"]
    init: true
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  # Something to look at. To watch your own servers, set CACHESCOPE_URLS and remove these two.
  memcached:
    image: memcached:1.6-alpine
  redis:
    image: redis:7-alpine

volumes:
  data:
