FROM node:22-bookworm-slim AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM node:22-bookworm-slim
WORKDIR /opt/cachescope
COPY --from=build /src/LICENSE /src/deploy/health-check.mjs ./
COPY --from=build /src/bin bin
COPY --from=build /src/dist dist
RUN install -d -o node -g node -m 700 /data && ln -s /opt/cachescope/bin/cachescope.js /usr/local/bin/cachescope

ENV CACHESCOPE_HOST=0.0.0.0 CACHESCOPE_PORT=4211 CACHESCOPE_DATA_DIR=/data
# The image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
VOLUME /data
EXPOSE 4211
HEALTHCHECK --interval=30s --timeout=10s --start-period=20s CMD ["node", "/opt/cachescope/health-check.mjs"]
ENTRYPOINT ["cachescope"]
